// The static HTML of the live panel. The code in browser/ fills it in.
import { FORMAT_NAMES } from "../../formats/detect.ts";
import type { PageData } from "../../live/types.ts";
import { SAMPLERS } from "../../samplers/engine.ts";
import { type Markup, markup, scriptJson } from "./markup.ts";

const options = (names: readonly string[]): Markup[] =>
  names.map((name) => markup`<option>${name}</option>`);

const RACE = markup`<section id="race">
<h2>Race the samplers</h2>
<p class="intro">They run here and now, on the same kernels as the command. All start from the same
random spins, and get the same time. The first moments are in slow motion.</p>
<noscript><p class="problem">The race needs JavaScript.</p></noscript>
<div class="card">
<fieldset id="scenes"><legend class="unseen">Model</legend></fieldset>
<p id="blurb"></p>
<div id="dials"></div>
<div class="row">
<button id="run" class="main">Start</button>
<button id="reset">Reset</button>
<span id="clock" class="aside"></span>
</div>
<p id="race-problem" class="problem" role="alert"></p>
<ul id="keys" class="legend"></ul>
<div id="plots" class="panels"></div>
<div id="standings"></div>
<p id="caption" class="aside"></p>
</div>
</section>`;

const OWN_MODEL = markup`<section id="own">
<h2>Solve or sample a model</h2>
<div class="card">
<label id="drop">
<span><b>Drop a model file here</b>, or choose one</span>
<span class="aside">Ising, QUBO, Max-Cut or SAT, as a list, a matrix, NumPy, dimod or DIMACS. It stays on this machine.</span>
<input id="file" type="file" class="unseen">
</label>
<details id="reading">
<summary>Say what the file is</summary>
<div class="row">
<label><code>--format</code> <select id="format"><option value="">detect</option>${
  options(FORMAT_NAMES)
}</select></label>
<label><code>--vartype</code> <select id="vartype"><option value="">detect</option>${
  options(["spin", "binary"])
}</select></label>
<label><code>--max-cut</code> <input id="max-cut" type="checkbox"></label>
<label><code>--problem</code> <input id="problem" type="number" min="1" value="1"></label>
</div>
</details>
<p id="description" role="status"></p>
<fieldset id="jobs" hidden>
<legend class="unseen">What to compute</legend>
<div class="row">
<label>Take about <select id="time">${options(["1", "3", "10", "60"])}</select> s</label>
</div>
<div class="row">
<button id="solve" class="main">Solve</button>
<label><input id="maximize" type="checkbox"> for the highest energy</label>
</div>
<div class="row">
<button id="sample" class="main">Sample</button>
<label><span id="conditions"></span>, by <select id="sampler">${
  options(["auto", ...SAMPLERS, "tempering"])
}</select></label>
</div>
</fieldset>
<div id="working" class="row" hidden><progress aria-label="Working"></progress><button id="stop">Stop</button></div>
<p id="file-problem" class="problem" role="alert"></p>
<div id="answer" class="scrolls" role="status"></div>
<a id="download" hidden>Save all of it as JSON</a>
</div>
</section>`;

/**
 * The panel shows the scenes of the user's model, or by default opens on the paper's quantum one.
 */
export function livePanel(offer: PageData = { chosen: 1, seed: 1 }): Markup {
  return markup`${RACE}
${OWN_MODEL}
<script id="offer" type="application/json">${scriptJson(offer)}</script>`;
}
