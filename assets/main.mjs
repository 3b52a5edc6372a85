// Dash loads this module, and it loads those in js/. Callbacks and the plain scripts reach them through `dmimo`.
import { plotIn, valueAt } from "./js/charts.js";
import { listenToExamples } from "./js/design/examples.js";
import { showNodes } from "./js/design/nodes.js";
import { listenToSignal, showSignal } from "./js/design/signal.js";
import { listenToPicker } from "./js/design/picker.js";
import * as designView from "./js/design/view.js";
import { listenToKeys } from "./js/map/keys.js";
import { drawMap, mapIn } from "./js/map/maps.js";
import { listenToPointers } from "./js/map/pointers.js";
import { listenToWalls } from "./js/walls/input.js";

Object.assign(dmimo, { drawMap, mapIn, plotIn, valueAt });
Object.assign(dmimo.design, designView, { showNodes, showSignal });
listenToPointers();
listenToKeys();
listenToExamples();
listenToWalls();
listenToSignal();
listenToPicker();
