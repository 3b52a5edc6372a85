// The manual takes the theme that was chosen in the dashboard.
let isDark = matchMedia("(prefers-color-scheme: dark)").matches;
try {
  const chosen = localStorage.getItem("dmimo-theme");
  if (chosen) isDark = chosen === "dark";
} catch {
  // Storage can be switched off.
}
document.documentElement.dataset.bsTheme = isDark ? "dark" : "light";
