// The tables of APs and UEs, for typing exact values. Rows are kept between edits, so the focus stays where it is.
addEventListener("DOMContentLoaded", () => {
  const { design, element } = dmimo;
  const PAGE_ROWS = 100;
  const PLACE = [
    { field: "name", title: "Name", key: "name" },
    { field: "x", title: "x (m)", key: "x_m" },
    { field: "y", title: "y (m)", key: "y_m" },
  ];
  const COLUMNS = {
    ap: [
      ...PLACE,
      { field: "power_w", title: "Power (W)", key: "power_w", help: "Blank: the power of the radio settings" },
    ],
    ue: [
      ...PLACE,
      { field: "weight", title: "Weight", key: "weight", help: "Its rate is this multiple of the common rate" },
      {
        field: "guaranteed_bps",
        title: "Fixed rate",
        key: "guaranteed_bps",
        help: "A guaranteed rate in bit/s, such as 500k",
      },
    ],
  };
  const tables = {};
  let ueRates = [];

  function cellText(node, { key }) {
    const value = node[key] ?? "";
    if (key !== "guaranteed_bps" || !value) return String(value);
    const [scale, prefix] = value >= 1e6 ? [1e6, "M"] : value >= 1e3 ? [1e3, "k"] : [1, ""];
    return `${Number((value / scale).toPrecision(12))}${prefix}`;
  }

  function newInput(kind, id, column, message) {
    const label = `${kind.toUpperCase()} ${id}`;
    const input = element("input", {
      type: "text",
      id: `${kind}-${id}-${column.field}`,
      ariaLabel: `${column.title} of ${label}`,
    });
    Object.assign(input, { autocomplete: "off", placeholder: { name: label, weight: "1" }[column.field] ?? "" });
    input.setAttribute("aria-describedby", message.id);
    const say = (text) => {
      message.textContent = text;
      input.ariaInvalid = text ? "true" : null;
    };
    input.onchange = () => {
      const edit = { action: "set-node", kind, id, field: column.field, value: input.value };
      design.edit(edit, { accepted: () => say(""), refused: say });
    };
    input.onkeydown = (event) => {
      if (event.key !== "Escape") return;
      input.value = input.dataset.shown;
      say("");
    };
    return input;
  }

  // A node has two rows. The second is empty, except for a message about a value.
  function newRows(kind, id) {
    const message = element("div", { id: `${kind}-${id}-message`, className: "field-message", role: "alert" });
    const inputs = COLUMNS[kind].map((column) => newInput(kind, id, column, message));
    const remove = element("button", {
      type: "button",
      className: "btn btn-sm btn-icon",
      ariaLabel: `Delete ${kind.toUpperCase()} ${id}`,
    });
    remove.append(element("span", { className: "icon icon-remove" }));
    remove.onclick = () =>
      design.edit({ action: "remove", kind, id }, { accepted: () => tables[kind].add.focus({ preventScroll: true }) });
    const rate = element("td", { className: "node-rate" });
    const cells = [
      ...inputs.map((input) => element("td", {}, input)),
      ...(kind === "ue" ? [rate] : []),
      element("td", {}, remove),
    ];
    const messageRow = element("tr", { className: "node-message" }, element("td", { colSpan: cells.length }, message));
    return { body: element("tbody", {}, element("tr", {}, ...cells), messageRow), inputs, rate, message };
  }

  function newTable(kind) {
    const name = kind.toUpperCase();
    const headings = COLUMNS[kind].map(({ title, help = "" }) => element("th", { scope: "col", title: help }, title));
    if (kind === "ue") headings.push(element("th", { scope: "col", className: "node-rate" }, "Gets"));
    const last = element("th", { scope: "col" }, element("span", { className: "visually-hidden" }, "Delete"));
    const table = element("table", { className: `nodes nodes-${kind}`, ariaLabel: `${name}s` });
    table.append(element("thead", {}, element("tr", {}, ...headings, last)));
    const button = (id, label, onclick) =>
      element("button", { type: "button", className: "btn btn-sm btn-quiet", id, onclick }, label);
    const add = button(`add-${kind}`, `Add ${kind === "ap" ? "an" : "a"} ${name}`, () =>
      design.edit({ action: "append", kind }),
    );
    const more = button(`more-${kind}s`, "Show more", () => {
      tables[kind].limit += PAGE_ROWS;
      design.showNodes();
    });
    document.getElementById("node-tables").append(table, element("div", { className: "button-row" }, add, more));
    return { table, add, more, rows: new Map(), limit: PAGE_ROWS };
  }

  function updateRow(row, kind, node, index) {
    COLUMNS[kind].forEach((column, at) => {
      const [input, text] = [row.inputs[at], cellText(node, column)];
      if (column.field === "power_w") input.placeholder = design.current.scenario.radio.power_w;
      if (input.dataset.shown === text) return;
      if (input.ariaInvalid) row.message.textContent = "";
      input.value = input.dataset.shown = text;
      input.ariaInvalid = null;
    });
    row.rate.textContent = ueRates[index] ?? "";
  }

  design.showNodes = (rates = ueRates) => {
    ueRates = rates;
    if (!design.current || !design.isOpen("nodes")) return;
    for (const kind of Object.keys(COLUMNS)) {
      const { table, rows, more, limit } = (tables[kind] ??= newTable(kind));
      const all = design.current.scenario[`${kind}s`];
      const nodes = all.slice(0, limit);
      more.hidden = all.length <= limit;
      const ids = new Set(nodes.map((node) => node.id));
      for (const id of [...rows.keys()].filter((id) => !ids.has(id))) {
        rows.get(id).body.remove();
        rows.delete(id);
      }
      nodes.forEach((node, index) => {
        if (!rows.has(node.id)) rows.set(node.id, newRows(kind, node.id));
        const row = rows.get(node.id);
        if (table.tBodies[index] !== row.body) table.insertBefore(row.body, table.tBodies[index] ?? null);
        updateRow(row, kind, node, index);
      });
    }
  };
});
