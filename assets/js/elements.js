// Finding and making elements.

/** An element that the page's layout always has. @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** A part that this element always has. @param {Element} parent @param {string} selector */
export const partOf = (parent, selector) => /** @type {HTMLElement} */ (parent.querySelector(selector));

/** @param {keyof HTMLElementTagNameMap} tag @param {string} className @param {(Node | string)[]} children */
export const html = (tag, className, ...children) => dmimo.element(tag, { className }, ...children);

/** @param {Element} element @param {Record<string, string | number>} attributes */
export function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
}

/** @param {string} tag @param {Record<string, string | number>} attributes @param {(Node | string)[]} children */
export function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  setAttributes(element, attributes);
  element.append(...children);
  return element;
}

/**
 * Dash draws a component some time after it has the component's data.
 * @template T @param {() => T | null} find @returns {Promise<T>}
 */
export async function whenPresent(find) {
  for (;;) {
    const found = find();
    if (found) return found;
    await new Promise((resolve) => setTimeout(resolve, 15));
  }
}
