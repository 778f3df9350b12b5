import { createRoot } from "react-dom/client";
import { App } from "./app.tsx";
import { restore } from "./sharing/address.ts";
import { workOffline } from "./sharing/offline.ts";
import { startEngine } from "./state/engine.ts";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/header.css";
import "./styles/sidebar.css";
import "./styles/panes.css";
import "./styles/panel.css";
import "./styles/overlays.css";
import "./styles/phone.css";

/** Filling the offline cache waits until the editors have had the connection. */
const CACHE_AFTER = 1000;

void restore().then(() => {
  startEngine();
  const root = document.getElementById("root");
  if (root) createRoot(root).render(<App />);
  setTimeout(workOffline, CACHE_AFTER);
});
