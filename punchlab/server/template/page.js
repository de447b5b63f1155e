(() => {
  "use strict";
  const body = document.body;
  const banner = document.getElementById("pl-banner");
  const widgets = () => [...document.querySelectorAll("#rendered_cells [data-widget]")];

  function announce(text, label, action) {
    banner.firstElementChild.textContent = text;
    Object.assign(banner.lastElementChild, { textContent: label, onclick: action });
    banner.hidden = false;
  }

  // Loading ends when every widget is drawn. Voila sets themeLoaded once it has started.
  const loading = setInterval(() => {
    const started = window.themeLoaded && document.querySelector("#main #rendered_cells");
    if (body.dataset.page !== "loading") {
      clearInterval(loading);
    } else if (started && widgets().every((output) => output.querySelector(".jupyter-widgets, .bqplot"))) {
      dispatchEvent(new Event("punchlab-ready"));
      body.dataset.page = "ready";
      document.getElementById(location.hash.slice(1))?.scrollIntoView();
    }
  }, 25);
  addEventListener("load", () => setTimeout(() => body.dataset.page === "loading" && gone("stuck"), 100000));

  // The address follows the page's state. Looking a few times a second costs the sliders nothing,
  // and stays within Safari's limit on changes of address.
  const states = document.getElementsByClassName("pl-state");
  let mirrored;
  function mirror() {
    const query = states[0]?.dataset.query;
    if (query !== undefined && query !== mirrored) {
      mirrored = query;
      history.replaceState(null, "", location.pathname + (query && "?" + query) + location.hash);
    }
  }
  // Changing the address costs the browser a frame, so it waits until the sliders rest.
  let seen;
  setInterval(() => {
    const query = states[0]?.dataset.query;
    if (query === seen) mirror();
    seen = query;
  }, 400);

  // ipywidgets does not tie a slider's label to its handle, so a screen reader would announce no name.
  setInterval(() => {
    for (const handle of document.querySelectorAll(".noUi-handle:not([aria-label])")) {
      handle.ariaLabel = handle.closest(".widget-slider").querySelector("label").textContent;
      // A phone then offers its keys for numbers, which may lack a minus.
      const box = handle.closest(".pl-slider")?.querySelector("input");
      if (box && handle.ariaValueMin >= 0) box.inputMode = "decimal";
    }
  }, 400);

  // Without its kernel, a slider would move while the numbers stood still, so the widgets are switched off.
  const REASONS = {
    idle: "This page was not used for a while, so the server has let it go.",
    died: "The calculation behind this page has stopped.",
    stopped: "The punchlab server was stopped. It has to be started again first.",
    stuck: "This page did not finish loading.",
  };
  function gone(reason) {
    mirror();
    body.dataset.page = "gone";
    widgets().forEach((output) => (output.inert = true));
    const text = REASONS[reason] ?? "This page has lost its connection to the server.";
    const kept = states.length ? " Reloading brings your settings back." : "";
    announce(text + kept, "Reload", () => location.reload());
  }

  // Voila closes the connection as soon as the visitor starts to leave; that needs no banner unless they stay.
  let leaving = false;
  addEventListener("beforeunload", () => (leaving = true));
  addEventListener("pageshow", (event) => event.persisted && widgets().length && location.reload());
  let connected = false;
  window.WebSocket = new Proxy(WebSocket, {
    construct(Socket, parameters) {
      if (connected) return { close() {}, send() {} }; // a kernel takes one connection, so retrying is futile
      connected = true;
      const socket = new Socket(...parameters);
      socket.addEventListener("close", (event) => setTimeout(gone, leaving ? 3000 : 0, event.reason));
      return socket;
    },
  });

  // Too large a message would drop the connection, while the upload button showed success.
  const limit = Number(body.dataset.uploadLimit);
  function checkUpload(event) {
    const files = [...(event.target.files ?? [])];
    const size = files.reduce((sum, file) => sum + file.size, 0);
    if (size > limit) {
      event.stopImmediatePropagation();
      event.target.value = "";
      const megabytes = (bytes) => Math.ceil((10 * bytes) / 2 ** 20) / 10;
      const names = files.map((file) => file.name).join(", ");
      const text = `${names} was not opened: it holds ${megabytes(size)} MB, and the limit is ${megabytes(limit)} MB.`;
      announce(text, "Close", () => (banner.hidden = true));
    } else if (files.length && body.dataset.page === "ready") {
      banner.hidden = true;
    }
  }
  addEventListener("change", checkUpload, true);
  // The upload widget keeps its file input outside the document, where that listener cannot hear it.
  HTMLInputElement.prototype.click = function () {
    if (this.type === "file") this.addEventListener("change", checkUpload, true);
    HTMLElement.prototype.click.call(this);
  };
})();
