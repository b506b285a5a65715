"use strict";

// The server sends an update at least every ten seconds, so a longer silence means that contact is lost.
const maxSilenceMs = 25000;
const retryDelayMs = 1000;
const signInStatuses = [401, 403];

const collator = new Intl.Collator(undefined, { numeric: true });

// The server draws a layer for every segment, and the epoch selector shows one.
function showSegment(index) {
  for (const layer of document.querySelectorAll("[data-segment]")) {
    layer.toggleAttribute("hidden", layer.dataset.segment !== index);
  }
}

function compareCells(a, b) {
  if (!a.dataset.value) {
    return collator.compare(a.textContent, b.textContent);
  }
  // Two infinite values are equal, though their difference is not a number.
  const difference = Number(a.dataset.value) - Number(b.dataset.value);
  return difference || 0;
}

function sortByColumn(heading) {
  const body = heading.closest("table").tBodies[0];
  const sign = heading.ariaSort === "ascending" ? -1 : 1;
  const cells = [...body.rows].map((row) => row.cells[heading.cellIndex]);
  cells.sort((a, b) => sign * compareCells(a, b));

  for (const other of heading.parentNode.children) {
    other.ariaSort = null;
  }
  heading.ariaSort = sign > 0 ? "ascending" : "descending";
  body.replaceChildren(...cells.map((cell) => cell.parentNode));
}

// Each part of an update replaces the element of the same id. The focus and the scroll position are kept.
function applyUpdate(html) {
  const focusedId = document.activeElement.id;
  const scrollTop = document.getElementById("timeline")?.scrollTop;
  const update = new DOMParser().parseFromString(html, "text/html");
  for (const part of update.querySelectorAll("#missions, #standing, #drones")) {
    const shown = document.getElementById(part.id);
    if (!shown) {
      continue;
    }
    // A new edition means another plan or other drones on the map, which updates do not carry.
    if (shown.dataset.edition !== part.dataset.edition) {
      location.reload();
      return;
    }
    if (!shown.isEqualNode(part)) {
      shown.replaceWith(part);
    }
  }
  document.getElementById(focusedId)?.focus({ preventScroll: true });
  document.getElementById("timeline")?.scrollTo(0, scrollTop);
}

async function reloadIfSignedOut() {
  try {
    const response = await fetch("/");
    if (signInStatuses.includes(response.status)) {
      location.reload();
    }
  } catch {
    // The server cannot be reached, which the page already says.
  }
}

function followUpdates(address) {
  const stream = new EventSource(address);
  const offlineNotice = document.getElementById("offline");
  let silenceTimer = setTimeout(retry, maxSilenceMs);

  function retry() {
    stream.close();
    clearTimeout(silenceTimer);
    offlineNotice.hidden = false;
    setTimeout(followUpdates, retryDelayMs, address);
  }

  stream.onerror = () => {
    // A stream that is refused, and not merely cut, may need a new sign-in.
    if (stream.readyState === EventSource.CLOSED) {
      reloadIfSignedOut();
    }
    retry();
  };
  stream.onmessage = (message) => {
    clearTimeout(silenceTimer);
    silenceTimer = setTimeout(retry, maxSilenceMs);
    offlineNotice.hidden = true;
    applyUpdate(message.data);
  };
}

document.getElementById("epochs")?.addEventListener("change", (event) => showSegment(event.target.value));

for (const heading of document.querySelectorAll("#sites th")) {
  heading.addEventListener("click", () => sortByColumn(heading));
}

if (document.body.dataset.stream) {
  followUpdates(document.body.dataset.stream);
}
