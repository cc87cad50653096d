/** Shows events. All that comes from the input is added as text, never as markup. */

const MOST_RECORDS = 10;
const MOST_DIAGNOSTICS = 50;
const MOST_CHARACTERS = 400;

const byId = (id) => document.getElementById(id);
const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
const place = ({ line, column }) => `line ${line}, column ${column}`;

function element(name, ...children) {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

function nodeItem({ value, location }) {
  const text = JSON.stringify(value, (_key, part) => (typeof part === 'bigint' ? String(part) : part));
  const shown = text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text;
  return element('li', element('small', place(location)), element('pre', shown));
}

function excerptBlock(excerpt, { start, end } = { start: 0, end: 0 }) {
  return element('pre', excerpt.slice(0, start), element('mark', excerpt.slice(start, end)), excerpt.slice(end));
}

function diagnosticItem({ severity, code, message, location, excerpt, highlight, hint }) {
  const item = element('li', element('small', `${severity} ${code}, ${place(location)}`), element('p', message));
  item.className = severity;
  if (excerpt) item.append(excerptBlock(excerpt, highlight));
  if (hint) item.append(element('small', `hint: ${hint}`));
  return item;
}

/** Clears the page for a new file. */
export function createView(file) {
  const [records, diagnostics, bar] = ['records', 'diagnostics', 'progress'].map(byId);
  const showStatus = (text) => (byId('status').textContent = text);
  let nodesShown = 0;
  let diagnosticsShown = 0;
  records.replaceChildren();
  diagnostics.replaceChildren();
  bar.value = 0;
  showStatus(`Reading ${file.name}`);
  return {
    showStatus,
    addNode(node) {
      if (nodesShown++ < MOST_RECORDS) records.append(nodeItem(node));
    },
    addDiagnostic(diagnostic) {
      const hasRoom = diagnosticsShown++ < MOST_DIAGNOSTICS;
      if (hasRoom || diagnostic.severity === 'fatal') diagnostics.append(diagnosticItem(diagnostic));
    },
    showProgress({ bytes, nodes }) {
      bar.value = bytes / (file.size || 1);
      showStatus(`Reading ${file.name}: ${counted(nodes, 'record')}`);
    },
    showSummary({ nodes, rejected, counts }) {
      bar.value = 1;
      const faults = `${counted(counts.error, 'error')}, ${counted(counts.warning, 'warning')}`;
      showStatus(
        `Read ${file.name}: ${counted(nodes, 'record')}, ${rejected.toLocaleString('en')} rejected, ${faults}.`,
      );
    },
  };
}
