"use strict";

// The epoch selector shows one of the layers that the server drew.
document.getElementById("epochs")?.addEventListener("change", ({ target }) => {
  for (const layer of document.querySelectorAll("[data-segment]")) {
    layer.toggleAttribute("hidden", layer.dataset.segment !== target.value);
  }
});

for (const heading of document.querySelectorAll("#sites th")) {
  heading.addEventListener("click", () => {
    const body = heading.closest("table").tBodies[0];
    const sign = heading.ariaSort === "ascending" ? -1 : 1;
    const collator = new Intl.Collator(undefined, { numeric: true });
    const rows = [...body.rows].map((row) => ({ row, cell: row.cells[heading.cellIndex] }));
    rows.sort((a, b) => sign * (a.cell.dataset.value ? a.cell.dataset.value - b.cell.dataset.value || 0 : collator.compare(a.cell.textContent, b.cell.textContent)));
    for (const other of heading.parentNode.children) other.ariaSort = null;
    heading.ariaSort = sign > 0 ? "ascending" : "descending";
    body.replaceChildren(...rows.map(({ row }) => row));
  });
}

// A live page gets its changing parts as HTML. The server sends some at least every ten seconds.
function follow(address) {
  const stream = new EventSource(address);
  const offline = document.getElementById("offline");
  let watchdog = setTimeout(retry, 25000);

  function retry() {
    stream.close();
    clearTimeout(watchdog);
    offline.hidden = false;
    setTimeout(follow, 1000, address);
  }

  stream.onerror = () => {
    // A stream that is refused, and not merely cut, may need a new sign-in.
    if (stream.readyState === EventSource.CLOSED) fetch("/").then(({ status }) => [401, 403].includes(status) && location.reload(), () => {});
    retry();
  };
  stream.onmessage = ({ data }) => {
    clearTimeout(watchdog);
    watchdog = setTimeout(retry, 25000);
    offline.hidden = true;
    const [focused, scrolled] = [document.activeElement.id, document.getElementById("timeline")?.scrollTop];
    for (const fresh of new DOMParser().parseFromString(data, "text/html").querySelectorAll("#missions, #standing, #drones")) {
      const shown = document.getElementById(fresh.id);
      if (shown && shown.dataset.etag !== fresh.dataset.etag) return location.reload();
      if (shown && !shown.isEqualNode(fresh)) shown.replaceWith(fresh);
    }
    document.getElementById(focused)?.focus({ preventScroll: true });
    document.getElementById("timeline")?.scrollTo(0, scrolled);
  };
}

if (document.body.dataset.stream) follow(document.body.dataset.stream);
