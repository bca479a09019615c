/** The fixed parts of the map's page. */
import { units } from "../../src/model/results";

export const pageBody = /* html */ `
    <form id="form">
      <input id="terms" aria-label="Terms" placeholder="2 to 64 terms, with spaces between" spellcheck="false" autocomplete="off" />
      <button class="primary">Map</button>
      <div class="options">
        <select id="scope" aria-label="Where">
          <option id="file" value="file"></option>
          <option value="workspace">Workspace</option>
        </select>
        <label><input id="caseSensitive" type="checkbox" /> Match case</label>
        <label><input id="wholeWord" type="checkbox" /> Whole word</label>
        <label><input id="ignoreAccents" type="checkbox" /> Ignore accents</label>
        <span>
          <button id="suggested" type="button">Suggested terms</button>
          <button id="pinned" type="button">Pinned terms</button>
        </span>
      </div>
      <div class="options">
        <span class="views" role="radiogroup" aria-label="What the cells show">
          <label><input id="count" name="view" type="radio" /> How often</label>
          <label><input id="closest" name="view" type="radio" /> Closest distance</label>
        </span>
        <span id="reach">
          <label>Within <input id="amount" type="number" min="0" max="1000000000" required /></label>
          <select id="unit" aria-label="Unit">
            ${units.map((unit) => `<option>${unit}</option>`).join("")}
          </select>
        </span>
      </div>
    </form>
    <header>
      <p id="status" role="status"></p>
      <button id="csv" type="button">Export CSV</button>
      <button id="svg" type="button">Export SVG</button>
    </header>
    <main id="chart"></main>
    <footer id="detail"></footer>`;
