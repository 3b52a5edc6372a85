// The tab's identity, requests to the server, notices and the theme.
(() => {
  const dmimo = (window.dmimo ??= {});
  const HEARTBEAT_MS = 20000;
  const NOTICE_MS = { info: 6000, error: 15000 };
  dmimo.prefix = JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix;
  dmimo.arrival = new URL(location.href);

  // Storage can be full or switched off. The page works without it.
  dmimo.storage = {
    read(area, key) {
      try {
        return window[area].getItem(key);
      } catch {
        return null;
      }
    },
    write(area, key, text) {
      try {
        text === null ? window[area].removeItem(key) : window[area].setItem(key, text);
        return true;
      } catch {
        return false;
      }
    },
  };

  // The token is in storage only between unloading and loading: a reload keeps it, and a duplicated tab gets its own.
  const randomToken = () =>
    Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");
  const kept = dmimo.storage.read("sessionStorage", "dmimo-tab");
  dmimo.tab = /^[0-9a-f]{32}$/.test(kept) ? kept : randomToken();

  dmimo.Unreachable = class extends Error {};
  dmimo.post = (route, body, options = {}) =>
    fetch(`${dmimo.prefix}api/${route}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ tab: dmimo.tab, ...body }),
      ...options,
    }).catch(() => Promise.reject(new dmimo.Unreachable()));

  const reportIn = (leaving) => dmimo.post("heartbeat", { leaving }, { keepalive: true }).catch(() => {});
  setInterval(() => reportIn(false), HEARTBEAT_MS);
  addEventListener("pageshow", () => {
    dmimo.storage.write("sessionStorage", "dmimo-tab", null);
    reportIn(false);
  });
  addEventListener("pagehide", () => {
    dmimo.storage.write("sessionStorage", "dmimo-tab", dmimo.tab);
    reportIn(true);
  });

  dmimo.element = (tag, properties = {}, ...children) => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  };

  // Dash draws the page after the scripts have run, so events are caught at the document.
  dmimo.on = (type, selector, handle, options) =>
    document.addEventListener(
      type,
      (event) => {
        const target = event.target.closest?.(selector);
        if (target) handle(target, event);
      },
      options,
    );

  dmimo.download = (name, href) => dmimo.element("a", { download: name, href }).click();

  dmimo.downloadText = (name, text) => {
    const href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
    dmimo.download(name, href);
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  };

  // A notice with an offer, { label, run }, stays until it is dismissed.
  dmimo.notify = (text, kind = "info", offer = null) => {
    // A modal dialog covers all that is not inside it.
    const area = document.getElementById("notices");
    (document.querySelector("dialog[open]") ?? document.getElementById("notice-area")).append(area);
    const close = dmimo.element("button", { type: "button", className: "btn-close", ariaLabel: "Dismiss" });
    const notice = dmimo.element("div", { className: `notice notice-${kind}` }, dmimo.element("span", {}, text), close);
    close.onclick = () => notice.remove();
    for (const earlier of [...area.children]) if (earlier.textContent === text) earlier.remove();
    area.append(notice);
    if (area.children.length > 3) area.firstChild.remove();
    if (!offer) return void setTimeout(() => notice.remove(), NOTICE_MS[kind]);
    const button = { type: "button", className: "btn btn-sm btn-quiet", onclick: offer.run };
    close.before(dmimo.element("button", button, offer.label));
  };
  dmimo.on(
    "close",
    "dialog",
    () => document.getElementById("notice-area").append(document.getElementById("notices")),
    true,
  );

  // dcc.Upload drops a file that is too large or of another type without a word.
  function explainRefusal(upload, event) {
    const { maxBytes, accept } = upload.dataset;
    const suffixes = accept.split(",").map((suffix) => suffix.trim().toLowerCase());
    for (const file of (event.dataTransfer ?? event.target).files ?? []) {
      if (file.size > Number(maxBytes)) {
        dmimo.notify(
          `${file.name} is over the limit of ${Math.round(maxBytes / 2 ** 20)} MiB. Use a smaller file.`,
          "error",
        );
      } else if (suffixes[0].startsWith(".") && !suffixes.some((suffix) => file.name.toLowerCase().endsWith(suffix))) {
        dmimo.notify(`${file.name} cannot be read here. Choose a file that ends in ${suffixes.join(", ")}.`, "error");
      }
    }
  }
  dmimo.on("change", ".upload", explainRefusal, true);
  dmimo.on("drop", ".upload", explainRefusal, true);
  // A browser reports no change when the same path is chosen again, unless the input has been emptied.
  dmimo.on("change", ".upload input", (input) => setTimeout(() => (input.value = "")), true);

  dmimo.on("click", "#theme", () => {
    const root = document.documentElement.dataset;
    root.bsTheme = root.bsTheme === "dark" ? "light" : "dark";
    dmimo.storage.write("localStorage", "dmimo-theme", root.bsTheme);
  });
})();
