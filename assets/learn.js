// What the lessons do without the server: keep the moved nodes, and step through a sequence.
window.dash_clientside ??= {};
(() => {
  const pressed = () => dash_clientside.callback_context.triggered_id.split("-").at(-1);

  dash_clientside.learn = {
    network(edit, _another, _reset, network) {
      if (pressed() === "another") return { draw: network.draw + 1, moves: {} };
      if (pressed() === "reset") return { draw: 0, moves: {} };
      if (edit.action === "link") {
        dash_clientside.set_props(dash_clientside.callback_context.triggered_id.replace(/edit$/, "link"), { data: edit });
        return dash_clientside.no_update;
      }
      const { kind, id, x, y, dragging } = edit;
      return { draw: network.draw, moves: { ...network.moves, [kind + id]: { kind, id, x, y } }, dragging };
    },

    // Returns the step, whether the timer is off, and the words on the Play button.
    step(_back, _next, _play, _ticks, value, last, isPaused) {
      const [source, now] = [pressed(), Number(value)];
      if (source === "play" && !isPaused) return [now, true, "Play"];
      const wanted = source === "back" ? now - 1 : source === "play" && now === last ? 0 : now + 1;
      const step = Math.min(Math.max(wanted, 0), last);
      const plays = (source === "play" || source === "timer") && step < last;
      return [step, !plays, plays ? "Pause" : "Play"];
    },
  };
})();
