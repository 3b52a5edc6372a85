"""The design page.

The browser owns the design (assets/design.js). It sends each edit to `routes`, and draws the answer itself, without a
Dash callback in between. Panels are ordinary Dash code, and meet the page in `panel_api`.
"""
