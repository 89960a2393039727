// The dock's drawers. One is open at most, and Escape shuts it.
import { $, set } from "./dom.js";

const handles = document.querySelectorAll("#playing [aria-controls]");
let opened = null;

function open(wanted) {
  opened = wanted;
  for (const handle of handles) {
    set(handle, { "aria-expanded": handle === wanted });
    $(handle.getAttribute("aria-controls")).hidden = handle !== wanted;
  }
}

for (const handle of handles) handle.onclick = () => open(handle === opened ? null : handle);
$("scene").onclick = () => open(null);
addEventListener("keydown", ({ key }) => {
  if (key !== "Escape" || $("settings").open) return;
  opened?.focus();
  open(null);
});
