// What a map draws, as layouts/charts/network_map.py and overlays.py write it. Places are in the axes' units.

export interface Point {
  x: number;
  y: number;
}

export interface Segment {
  from: Point;
  to: Point;
}

export interface Box {
  west: number;
  south: number;
  east: number;
  north: number;
}

export interface Area extends Box {
  /** The length on the screen of one unit of y, over that of one unit of x. */
  stretch: number;
  /** Of the two axes. Null where the places mean nothing. */
  titles: [string, string] | null;
}

export interface MapNode extends Point {
  kind: "ap" | "ue";
  id: number;
  /** The user's own name for it. */
  name?: string;
  /** The mode of its subnetwork, in a solved network. Null if it has no link. */
  mode?: string | null;
  /** How many links it has, drawn or not. */
  links?: number;
  /** Of an AP that has several. */
  antennas?: number;
  /** The most UEs that an AP may serve, if it has a cap. */
  max_links?: number;
  /** Where only some of the APs may be in use. */
  site?: "built" | "candidate";
  power_w?: number;
  limit_w?: number;
  sinr?: number;
  rate_bps?: number;
}

export interface MapLink {
  ap: number;
  ue: number;
  kind: "paired" | "sketched" | "forced" | "forbidden" | "marked";
  power_w?: number;
  /** Its share of the widest line. */
  width?: number;
  /** On one antenna, and the mean over the draws. */
  snr?: number;
}

export interface Wall extends Segment {
  id: number;
  /** Of its material. */
  name: string;
  loss_db: number;
  /** Its share of the widest wall. */
  width: number;
}

export interface Mark extends Point {
  layer: "marks";
  shape: "ring" | "star" | "dot";
  /** In pixels. */
  size: number;
}

export interface Heat {
  layer: "heat";
  x_edges: number[];
  y_edges: number[];
  /** By row from the south, then by column. A null cell stays clear. */
  values: (number | null)[][];
  low: number;
  high: number;
  colours: string[];
  /** What stands before the value under the pointer. */
  words: string;
  unit: "bit/s" | "dB";
}

export interface Window extends Box {
  layer: "window";
}

export type Overlay = Mark | Heat | Window;

export interface Scene {
  area: Area;
  /** The design page's script fills in the source, which the browser already has. */
  picture: (Box & { source: string }) | null;
  walls: Wall[];
  links: MapLink[];
  nodes: MapNode[];
  overlays: Overlay[];
  /** 1 for a small network, and less for a large one. Symbols and lines are scaled by it. */
  crowding: number;
  /** Whether a link may leave the area at one edge and come in at the other. */
  wraps?: boolean;
  /** Of the fading, that the pairing is held through. */
  draws?: number;
}
