// A local page may not fetch a file, but may frame one. So the page frames itself as it now is on disk; that
// copy tells its edition and stops loading, and the page reloads if that is not its own.
const edition = document.currentScript.dataset.edition;
if (location.search.startsWith("?probe")) {
  parent.postMessage(edition, "*");
  window.stop();
} else {
  let probe;
  addEventListener("message", event => {
    if (event.source === probe?.contentWindow && event.data !== edition) location.reload();
  });
  setInterval(() => {
    probe?.remove();
    probe = Object.assign(document.createElement("iframe"), { hidden: true, src: `?probe=${Date.now()}` });
    document.body.append(probe);
  }, 1000);
}
