// The design page's state: the design, its history, and the conversation with layouts/design/routes.py.
// One request is in flight at a time. Steps wait in a queue, where the moves of one drag replace each other.
// A step's `body()` gives its request when its turn comes, or nothing if it needs none.
(() => {
  const dmimo = (window.dmimo ??= {});
  const design = (dmimo.design ??= {});
  const STORAGE_KEY = "dmimo-design";
  const AREAS = ["sessionStorage", "localStorage"];
  const UNDO_STEPS = 200;
  const RETRY_MS = 1000;
  // Panels wait for a pause, so that they never delay the next edit. Polls of running jobs then slow down.
  const PAUSES_MS = [120, 200, 300, 400];
  // The curve takes many solves, which a quick next edit would only cancel.
  const CURVE_PAUSE_MS = 250;

  const queue = [];
  const past = [];
  const future = [];
  const stamps = {}; // of the parts of the view that are on the screen
  let last = null; // the server's last answer
  let revision = null; // the server's name for the design
  let lastGesture = null;
  let started = false;
  let sending = false;
  let dragging = false;
  let drawing = null;
  let timer = null;
  let looks = 0; // since the last step of the user's
  let hasAudience = false;
  let published = { design: false, solved: false };
  let isKept = true;
  // The design that was here is then loaded only for Undo. Shown, it would pass for the one in the link.
  let awaitsLink = location.hash.startsWith("#dmimo");
  design.current = null;

  class Refusal extends Error {}

  async function request(body) {
    const base = "design" in body || "link" in body ? {} : revision ? { revision } : { design: design.current };
    const curve = !dragging && design.isOpen("curve");
    const response = await dmimo.post("design/view", { ...base, ...body, stamps, dragging, curve });
    if (response.status === 409) {
      revision = null;
      return request(body);
    }
    // A server that is too busy for a command says so. All else waits for it.
    if ([502, 504].includes(response.status) || (response.status === 503 && !body.command))
      throw new dmimo.Unreachable();
    const answer = await response.json().catch(() => {
      if (response.ok) throw new dmimo.Unreachable();
      const isTooLarge = response.status === 413;
      return {
        error: isTooLarge ? "The design is too large." : "The server could not do that. Its log has the details.",
      };
    });
    if (answer.error) throw new Refusal(answer.error);
    return answer;
  }

  function remember(step, before) {
    if (step.from) {
      step.from.pop();
      step.to.push(before);
    } else if (before && JSON.stringify(before) !== JSON.stringify(design.current)) {
      if (!step.gesture || step.gesture !== lastGesture) past.push(before);
      past.splice(0, past.length - UNDO_STEPS);
      future.length = 0;
    } else return;
    lastGesture = step.gesture;
  }

  async function take(step) {
    const body = step.body();
    if (!body) return;
    step.changesDesign = "edit" in body || "design" in body || "link" in body;
    if (step.changesDesign) dragging = Boolean(body.edit?.dragging);
    looks = step.isLook ? looks + 1 : 0;
    const before = design.current;
    last = await request(body);
    revision = last.revision;
    if (last.design) {
      design.current = last.design;
      remember(step, before);
      published = { design: false, solved: false };
      store();
    }
    step.accepted?.();
    if (awaitsLink) return;
    Object.assign(stamps, last.stamps);
    await drawing;
    // During a drag, the server solves the next position while this one is drawn.
    const answer = last;
    drawing = new Promise((resolve) => (dragging ? setTimeout(resolve) : resolve()))
      .then(() => design.show(answer, step))
      .catch(reportError);
    if (!dragging) await drawing;
  }

  async function work() {
    if (sending || !started) return;
    sending = true;
    clearTimeout(timer);
    while (queue.length) {
      const step = queue.shift();
      try {
        await take(step);
        showConnection(true);
      } catch (error) {
        // A poll that fails would fail again.
        if (step.isLook && last && !(error instanceof dmimo.Unreachable))
          last = { ...last, busy: false, solving: false, curve: "none" };
        if (error instanceof Refusal) (step.refused ?? design.refuse)(error.message);
        else if (error instanceof dmimo.Unreachable) await waitToRetry(step);
        else reportError(error);
      }
    }
    sending = false;
    design.showHistory(past.length > 0, future.length > 0);
    timer = setTimeout(rest, PAUSES_MS[looks] ?? PAUSES_MS.at(-1));
  }

  async function waitToRetry(step) {
    queue.unshift(step);
    showConnection(false);
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }

  function showConnection(isUp) {
    const words = "The server does not answer. Your design is safe in this browser, and will go on when it is back.";
    const banner = document.getElementById("connection");
    if (isUp === Boolean(banner.textContent)) banner.textContent = isUp ? "" : words;
  }

  function rest() {
    if (!last || awaitsLink) return;
    if (!dragging) publish();
    const needsCurve = !dragging && design.isOpen("curve") && last.curve === "due";
    if (last.solving) design.look();
    else if (last.busy) timer = setTimeout(design.look, last.pause_ms);
    else if (needsCurve) timer = setTimeout(design.look, CURVE_PAUSE_MS + last.pause_ms);
    else design.showState("idle");
  }

  function publish() {
    if (hasAudience) {
      const stamp = `${revision} ${Date.now()}`;
      if (!published.design) dash_clientside.set_props("design", { data: design.current });
      if (!published.solved && !last.solving) dash_clientside.set_props("design-solved", { data: stamp });
      published = { design: true, solved: !last.solving };
    }
    if (!last.solving && !sending) design.showState("solved");
  }

  // Each change of a store runs every panel's callbacks, so the stores rest until a panel or another page is opened.
  design.attend = () => {
    if (hasAudience) return;
    hasAudience = true;
    if (last && design.current) publish();
  };

  // The tab's own copy survives a reload. The shared one is where a new tab starts.
  function store() {
    const text = JSON.stringify(design.current);
    const failed = AREAS.filter((area) => !dmimo.storage.write(area, STORAGE_KEY, text));
    // An older copy must not pass for this design after a reload.
    for (const area of failed) dmimo.storage.write(area, STORAGE_KEY, null);
    const wasKept = isKept;
    isKept = failed.length < AREAS.length;
    if (wasKept && !isKept) dmimo.notify("This browser has no room to keep the design across a reload. Save it.");
  }

  function enqueue(step) {
    const waiting = queue.at(-1);
    if (waiting?.isLook || (step.gesture && waiting?.gesture === step.gesture)) queue.pop();
    queue.push(step);
    if (!step.isLook) design.showState(step.isDrag ? "moving" : "edited");
    work();
  }

  // Try each stored copy, and at last the example. A damaged copy is offered as a file, so nothing is lost.
  function restoring(texts) {
    const [text, ...others] = texts;
    if (text === undefined) return { body: () => ({ design: null }) };
    const refused = (reason) => {
      const keep = { label: "Download it", run: () => dmimo.downloadText("damaged-design.json", text) };
      dmimo.notify(`The design stored in this browser is damaged. ${reason}`, "error", keep);
      queue.unshift(restoring(others));
    };
    const body = () => {
      try {
        return { design: JSON.parse(text) ?? {} };
      } catch {
        throw new Refusal("It is not valid JSON.");
      }
    };
    return { body, refused };
  }

  design.start = () => {
    if (started) return;
    const copies = AREAS.map((area) => dmimo.storage.read(area, STORAGE_KEY));
    queue.unshift(restoring([...new Set(copies.filter(Boolean))]));
    started = true;
    work();
  };

  // `edit` can be a function, for an edit that depends on the outcome of those before it.
  design.edit = (edit, options = {}) => {
    const body = () => ({ edit: typeof edit === "function" ? edit() : edit });
    enqueue({ body, gesture: edit.gesture, isDrag: edit.dragging, ...options });
  };
  design.awaitsEditOf = (field) => queue.some((step) => step.field === field);
  design.command = (command) => enqueue({ body: () => ({ command }) });
  design.look = () => {
    if (!queue.length) enqueue({ body: () => ({}), isLook: true });
  };

  const travel = (from, to) => enqueue({ body: () => from.length && { design: from.at(-1) }, from, to });
  design.undo = () => travel(past, future);
  design.redo = () => travel(future, past);

  function open(step) {
    enqueue(step);
    if (location.pathname !== dmimo.prefix) document.querySelector(".top-bar nav a").click();
  }

  design.propose = ({ scenario, view }) =>
    open({ body: () => ({ design: { scenario, view: view ?? design.current?.view ?? {} } }) });

  design.follow = (link) =>
    open({
      body() {
        awaitsLink = false;
        return { link };
      },
      accepted: () => dmimo.notify("Opened the design in the link. Undo brings back what was here before."),
      refused(reason) {
        dmimo.notify(`Cannot open this link. ${reason}`, "error");
        design.look();
      },
    });

  // The server lays the file out for reading. Without it, the same content is still saved.
  design.save = () => {
    const save = (text) => dmimo.downloadText("scenario.json", text);
    const plainly = () => save(JSON.stringify(design.current.scenario, null, 2));
    const nicely = async () => {
      const response = await dmimo.post("design/file", { design: design.current }).catch(() => null);
      if (response?.ok) save(await response.text());
      else plainly();
    };
    if (document.getElementById("connection").textContent) plainly();
    else enqueue({ body: () => void nicely() });
  };
})();
