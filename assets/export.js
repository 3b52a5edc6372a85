// The browser's part of the Export and Share dialogs.
window.dash_clientside ??= {};
dash_clientside.export = {
  showLink([code, note]) {
    const isLocal = ["localhost", "127.0.0.1", "[::1]"].includes(location.hostname);
    const reach =
      "This address is your own computer, so the link works for those who run dmimo on the same port. To serve a " +
      "class, start dmimo with --host 0.0.0.0, and open it at this computer's network address before you share.";
    return [code && `${location.origin}${dmimo.prefix}#${code}`, !code, code && isLocal ? `${note} ${reach}` : note, ""];
  },

  async copyLink() {
    const box = document.getElementById("share-link");
    box.select();
    try {
      await navigator.clipboard.writeText(box.value);
      return "Copied.";
    } catch {
      // Browsers offer the clipboard only to HTTPS and to localhost.
      return document.execCommand("copy") ? "Copied." : "The link is selected. Press Ctrl+C to copy it.";
    }
  },

  // The fragment leaves the address, or a reload would replace the reader's edits.
  takeLink() {
    const fragment = location.hash;
    if (!fragment.startsWith("#dmimo")) return;
    history.replaceState(null, "", location.pathname + location.search);
    setTimeout(() => dispatchEvent(new PopStateEvent("popstate"))); // so that Dash reads the address again
    dmimo.design.follow(fragment);
  },
};
