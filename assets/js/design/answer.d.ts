// The server's answer to a request of the design page, as layouts/design/view.py writes it.
import type { Scene } from "../map/scene.js";

export interface Summary {
  scheme: string;
  verdict: string;
  tone?: string;
  pending?: boolean;
  rate?: string;
  of?: string;
  /** What a held pairing gives on other draws. */
  fresh?: string;
  detail?: string;
  message: string;
}

export interface Activity {
  text?: string;
  fraction?: number | null;
  cancel?: boolean;
  resume?: boolean;
  verify?: boolean;
}

export interface Note {
  text: string;
  tone?: string;
  offers?: { scheme: string; label: string }[];
}

export interface Choice {
  name: string;
  label: string;
  summary: string;
  colour: string;
  shown: boolean;
}

/** Only those that the browser lacks. */
export interface Parts {
  map?: Scene;
  beside?: Scene | null;
  bars?: Figure;
  curve?: Figure;
  controls?: { flags: Record<string, boolean>; schemes: Choice[] };
  rates?: string[];
}

export interface Answer {
  parts: Parts;
  stamps: Record<string, string>;
  maps: Summary[];
  activity: Activity;
  notes: Note[];
  curve: "none" | "due" | "running" | "stopped" | "done";
  solving: boolean;
}
