// The player as a Streamlit component. Clicks go to Python; the step goes into the address without a round trip.

export default function ({ data, parentElement, setTriggerValue }) {
  const host = (parentElement.preach ??= {});
  host.send = setTriggerValue;
  host.scene = data.scene;
  host.player ??= new Player(parentElement, {
    pick: (value) => host.send("pick", value),
    step: (step) => {
      // Browsers limit how often the address may change.
      clearTimeout(host.pending);
      host.pending = setTimeout(() => {
        if (!host.player.root.isConnected) return;
        const parameters = new URLSearchParams(location.search);
        if (step === host.scene.start) parameters.delete("step");
        else parameters.set("step", step);
        replaceAddress(parameters);
      }, 120);
    },
  });
  host.player.root.style.setProperty("--height", `max(430px, 100vh - ${data.reserved}px)`);
  host.player.show(data.scene, data.step ?? data.scene.start);
  if (data.reveal) host.player.root.scrollIntoView({ behavior: "smooth", block: "end" });

  // The keys also work while nothing else has the focus, so that a lecturer need not click first.
  document.removeEventListener("keydown", host.keys);
  host.keys = (event) => {
    if (host.player.root.isConnected && event.target.matches("body, section, a")) host.player.press(event);
  };
  document.addEventListener("keydown", host.keys);
  return () => host.player.root.isConnected || document.removeEventListener("keydown", host.keys);
}
