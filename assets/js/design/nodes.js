// The tables of APs and UEs, for typing exact values. Rows are kept between edits, so the focus stays where it is.
import { byId, html } from "../elements.js";

/**
 * @typedef {"ap" | "ue"} Kind
 * @typedef {Record<string, any>} Stored A node or a scenario, as a scenario file has it.
 * @typedef {object} Column
 * @property {string} field Its name in an edit.
 * @property {string} title
 * @property {string} [name] The title in full, where the heading is short for it.
 * @property {string} [key] Its name in the file, if that is another.
 * @property {string} [help]
 * @property {(scenario: Stored, label: string) => string | number} [blank] What holds while the cell is empty.
 * @property {(value: number) => string} [format]
 * @property {boolean} [isSwitch]
 */

const PAGE_ROWS = 100;

/** @param {number} bps */
function rateAsTyped(bps) {
  const [scale, prefix] = bps >= 1e6 ? [1e6, "M"] : bps >= 1e3 ? [1e3, "k"] : [1, ""];
  return `${Number((bps / scale).toPrecision(12))}${prefix}`;
}

/** @type {Column[]} */
const PLACE = [
  { field: "name", title: "Name", blank: (_, label) => label },
  { field: "x", title: "x (m)", key: "x_m" },
  { field: "y", title: "y (m)", key: "y_m" },
];

/** @type {Record<Kind, Column[]>} */
const COLUMNS = {
  ap: [
    ...PLACE,
    {
      field: "power_w",
      title: "Power (W)",
      help: "Such as 0.2, 200 mW or 23 dBm. Blank: the power of the radio settings",
      blank: ({ radio }) => radio.power_w,
    },
    {
      field: "antennas",
      title: "Ant.",
      name: "Antennas",
      help: "Its number of antennas. Blank: as many as the other APs",
      blank: ({ radio }) => radio.antennas ?? 1,
    },
    {
      field: "max_links",
      title: "Cap",
      name: "Most UEs",
      help: "The most UEs that it may serve. Blank: the cap of all APs",
      blank: (scenario) => scenario.max_links ?? "–",
    },
    { field: "built", title: "Built", help: "It stands already, and always counts among the APs in use", isSwitch: true },
  ],
  ue: [
    ...PLACE,
    { field: "weight", title: "Weight", help: "Its rate is this multiple of the common rate", blank: () => 1 },
    { field: "guaranteed_bps", title: "Fixed rate", help: "A guaranteed rate, such as 500 kbit/s", format: rateAsTyped },
  ],
};

/** @param {string} id @param {string} label @param {() => void} onclick */
const button = (id, label, onclick) =>
  dmimo.element("button", { type: "button", className: "btn btn-sm btn-quiet", id, onclick }, label);

/** A node's two rows. The second is empty, except for a message about a value. */
class Row {
  /** @param {Kind} kind @param {number} id @param {() => void} onRemoved */
  constructor(kind, id, onRemoved) {
    this.kind = kind;
    this.id = id;
    this.label = `${kind.toUpperCase()} ${id}`;
    this.message = dmimo.element("div", { id: `${kind}-${id}-message`, className: "field-message", role: "alert" });
    this.inputs = COLUMNS[kind].map((column) => this.newInput(column));
    this.rate = html("td", "node-rate");
    const remove = dmimo.element("button", { type: "button", className: "btn btn-sm btn-icon" });
    remove.ariaLabel = `Delete ${this.label}`;
    remove.append(html("span", "icon icon-remove"));
    remove.onclick = () => dmimo.design.edit({ action: "remove", kind, id }, { accepted: onRemoved });
    const cells = [
      ...COLUMNS[kind].map(({ field }, at) => html("td", `column-${field}`, this.inputs[at])),
      ...(kind === "ue" ? [this.rate] : []),
      html("td", "", remove),
    ];
    const below = html("tr", "node-message", dmimo.element("td", { colSpan: cells.length }, this.message));
    this.body = html("tbody", "", html("tr", "", ...cells), below);
  }

  /** @param {Column} column */
  newInput({ field, title, name = title, isSwitch }) {
    const { kind, id } = this;
    const input = dmimo.element("input", {
      type: isSwitch ? "checkbox" : "text",
      id: `${kind}-${id}-${field}`,
      ariaLabel: `${name} of ${this.label}`,
      autocomplete: "off",
    });
    input.setAttribute("aria-describedby", this.message.id);
    const say = (/** @type {string} */ text) => {
      this.message.textContent = text;
      input.ariaInvalid = text ? "true" : null;
    };
    const accepted = () => {
      say("");
      // "30 dBm" gives way to "1", even if that is what the cell held before.
      delete input.dataset.shown;
    };
    input.onchange = () => {
      const value = isSwitch ? input.checked : input.value;
      dmimo.design.edit({ action: "set-node", kind, id, field, value }, { accepted, refused: say });
    };
    input.onkeydown = ({ key }) => {
      if (key !== "Escape") return;
      input.value = input.dataset.shown ?? input.value;
      say("");
    };
    return input;
  }

  /** @param {Stored} scenario @param {Stored} node @param {string} rate */
  show(scenario, node, rate) {
    COLUMNS[this.kind].forEach(({ field, key = field, blank, format = String, isSwitch }, at) => {
      const input = this.inputs[at];
      const text = key in node ? format(node[key]) : "";
      if (blank) input.placeholder = String(blank(scenario, this.label));
      if (input.dataset.shown === text) return;
      if (input.ariaInvalid) this.message.textContent = "";
      input.ariaInvalid = null;
      input.dataset.shown = text;
      if (isSwitch) input.checked = Boolean(node[key]);
      else input.value = text;
    });
    this.rate.textContent = rate;
  }
}

class Table {
  /** @type {Map<number, Row>} */
  rows = new Map();
  limit = PAGE_ROWS;

  /** @param {Kind} kind */
  constructor(kind) {
    const name = kind.toUpperCase();
    this.kind = kind;
    const headings = COLUMNS[kind].map(({ field, title, help = "" }) =>
      dmimo.element("th", { scope: "col", title: help, className: `column-${field}` }, title),
    );
    if (kind === "ue") headings.push(dmimo.element("th", { scope: "col", className: "node-rate" }, "Gets"));
    headings.push(dmimo.element("th", { scope: "col" }, html("span", "visually-hidden", "Delete")));
    this.element = dmimo.element("table", { className: `nodes nodes-${kind}`, ariaLabel: `${name}s` });
    this.element.append(html("thead", "", html("tr", "", ...headings)));
    this.add = button(`add-${kind}`, `Add ${kind === "ap" ? "an" : "a"} ${name}`, () =>
      dmimo.design.edit({ action: "append", kind }),
    );
    this.more = button(`more-${kind}s`, "Show more", () => {
      this.limit += PAGE_ROWS;
      showNodes();
    });
    byId("node-tables").append(this.element, html("div", "button-row", this.add, this.more));
  }

  /** @param {Stored} scenario @param {string[]} rates */
  show(scenario, rates) {
    /** @type {Stored[]} */
    const all = scenario[`${this.kind}s`];
    const nodes = all.slice(0, this.limit);
    this.more.hidden = all.length <= this.limit;
    const ids = new Set(nodes.map((node) => node.id));
    for (const [id, row] of this.rows) {
      if (ids.has(id)) continue;
      row.body.remove();
      this.rows.delete(id);
    }
    nodes.forEach((node, index) => {
      const row = this.rows.get(node.id) ?? new Row(this.kind, node.id, () => this.add.focus({ preventScroll: true }));
      this.rows.set(node.id, row);
      const present = this.element.tBodies[index] ?? null;
      if (present !== row.body) this.element.insertBefore(row.body, present);
      row.show(scenario, node, rates[index] ?? "");
    });
  }
}

/** @type {Table[] | undefined} */
let tables;
/** @type {string[]} */
let ueRates = [];

/** @param {string[]} rates What each UE gets. */
export function showNodes(rates = ueRates) {
  ueRates = rates;
  if (!dmimo.design.current || !dmimo.design.isOpen("nodes")) return;
  tables ??= [new Table("ap"), new Table("ue")];
  for (const table of tables) table.show(dmimo.design.current.scenario, rates);
}
