const grid = document.getElementById("grid");
for (const header of grid ? grid.tHead.rows[0].cells : []) {
  header.addEventListener("click", () => {
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of header.parentNode.cells) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const compare = (a, b) =>
      "key" in a.dataset
        ? a.dataset.key - b.dataset.key
        : a.textContent.localeCompare(b.textContent, "en", { numeric: true });
    const rows = [...grid.tBodies[0].rows];
    rows.sort((a, b) => sign * compare(a.cells[header.cellIndex], b.cells[header.cellIndex]));
    grid.tBodies[0].append(...rows);
  });
}

const reveal = (hash) => document.getElementById(hash.slice(1))?.setAttribute("open", "");
grid?.addEventListener("click", (event) => reveal(event.target.closest("a")?.hash ?? ""));
reveal(location.hash);
