// The design page's tabs, folds and dialogs. The store "design-panels" lists those that are open.
addEventListener("DOMContentLoaded", () => {
  const { design } = dmimo;
  const TAB = "#design-page .answers > .tabs > [role=tab]";
  const OWN_PANELS = ["curve", "nodes"];
  const isOpen = (panel) => (panel.role === "tabpanel" ? !panel.hidden : panel.open);
  design.isOpen = (id) => isOpen(document.getElementById(`panel-${id}`));

  function announce() {
    const open = [...document.querySelectorAll("#design-page [data-panel]")].filter(isOpen);
    const ids = open.map((panel) => panel.dataset.panel);
    if (ids.some((id) => !OWN_PANELS.includes(id))) design.attend();
    dash_clientside.set_props("design-panels", { data: ids });
    design.showNodes();
    design.look();
  }

  function select(chosen) {
    for (const tab of document.querySelectorAll(TAB)) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      document.getElementById(tab.getAttribute("aria-controls")).hidden = tab !== chosen;
    }
    announce();
  }
  dmimo.on("click", TAB, select);
  dmimo.on("keydown", TAB, (tab, event) => {
    const tabs = [...tab.parentElement.children];
    const at = tabs.indexOf(tab);
    const places = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 };
    if (!(event.key in places)) return;
    const next = tabs.at(places[event.key]);
    event.preventDefault();
    next.focus();
    select(next);
  });

  // Neither event bubbles.
  dmimo.on("toggle", "#design-page details[data-panel]", announce, true);
  dmimo.on("close", "#design-page dialog", announce, true);

  dmimo.on("click", "[data-dialog]", (button) => {
    document.getElementById(`panel-${button.dataset.dialog}`).showModal();
    announce();
  });
  design.closeDialog = () => document.querySelector("#design-page dialog[open]")?.close();
  dmimo.on("click", "#design-page dialog [data-close]", design.closeDialog);
  // Only the backdrop is the dialog itself: a child covers the rest.
  dmimo.on("pointerdown", "#design-page dialog", (dialog, event) => event.target === dialog && dialog.close());
});
