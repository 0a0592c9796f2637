const boxes = [...document.querySelectorAll("fieldset input")];
const memory = `hidden columns of ${location.pathname}`;

function showColumns() {
  for (const row of document.querySelector("table").rows) {
    boxes.forEach((box, index) => { row.cells[index + 1].hidden = !box.checked; });
  }
  sessionStorage.setItem(memory, JSON.stringify(boxes.filter(box => !box.checked).map(box => box.value)));
}

function check(isWanted) {
  for (const box of boxes) box.checked = isWanted(box.value);
  showColumns();
}

document.querySelector("fieldset").addEventListener("change", showColumns);
document.querySelector("button#all").addEventListener("click", () => check(() => true));
document.querySelector("button#none").addEventListener("click", () => check(() => false));
document.querySelector("table").addEventListener("mouseover", event => {
  const rule = event.target.closest(".trace")?.title;
  if (rule) document.querySelector("footer").textContent = rule.replaceAll("\n", "  ·  ");
});

// The choice of columns outlives a reload.
const hidden = JSON.parse(sessionStorage.getItem(memory) ?? "[]");
check(name => !hidden.includes(name));
