import json

import dmimo


def test_sites_builds_the_fewest(command):
    scenario = dmimo.Scenario.random(8, 3, seed=1).edit_ap(8, name="Roof")
    dmimo.save(scenario, "a.json")
    plan = dmimo.fewest_sites(scenario.edit_ap(8, built=True), 700e3, 6)
    line = "sites a.json --rate 700k --budget 6 --built Roof"
    printed = command(f"{line} -o b.json").out
    assert str(plan) in printed and all(name in printed for name in plan.names)
    assert dmimo.load("b.json") == plan.applied_to(scenario)
    record = json.loads(command(f"{line} --json").out)
    assert (record["sites"], record["proved"]) == (list(plan.sites), True)
    assert "c.json was not written" in command("sites a.json --rate 1G -o c.json", 1).err
    assert "--rate" in command("sites a.json", 2).err


def test_place_serves_a_scenario_that_has_only_ues(command):
    users = dmimo.Scenario.random(0, 3, seed=1)
    dmimo.save(users, "a.json")
    layout = dmimo.place_aps(users, 2, grid=4, draws=8)
    line = "place a.json --aps 2 --grid 4 --draws 8"
    assert str(layout) in command(f"{line} -o b.json").out
    assert dmimo.load("b.json") == layout.scenario
    record = json.loads(command(f"{line.replace('a.json', 'b.json')} --replace --json").out)
    assert [[ap["x_m"], ap["y_m"]] for ap in record["aps"]] == layout.positions.tolist()
    assert "--aps" in command("place a.json", 2).err
    assert "--algorithm" in command(f"{line} --algorithm opt", 2).err
