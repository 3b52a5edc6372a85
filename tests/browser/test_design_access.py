def test_axe_finds_nothing_serious(design, assert_accessible):
    assert_accessible(design.page)
