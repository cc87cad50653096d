import { defineModel, read } from 'millrace';
import { createPacer } from './pacer.js';
import { createView } from './view.js';

const byId = (id) => document.getElementById(id);

let chosen;
let reading;

function visitorFor(view) {
  const pace = createPacer();
  // A returned promise holds the reader back, and in that time the browser paints and handles clicks.
  const paced = (callback) => (event) => {
    callback(event);
    return pace();
  };
  return {
    node: paced(view.addNode),
    diagnostic: paced(view.addDiagnostic),
    progress: paced(view.showProgress),
    end: view.showSummary,
  };
}

async function show(file) {
  reading?.abort();
  const current = (reading = new AbortController());
  chosen = file;
  const view = createView(file);
  byId('again').disabled = byId('stop').disabled = false;
  try {
    const model = defineModel({ record: { select: byId('select').value.trim() || undefined } });
    await read(file, model, visitorFor(view), { name: file.name, signal: current.signal });
  } catch (error) {
    // A read that gave way to a newer one no longer owns the page.
    if (reading === current) view.showStatus(current.signal.aborted ? 'Stopped.' : `Failed: ${error.message}`);
  }
  if (reading === current) byId('stop').disabled = true;
}

byId('file').addEventListener('change', ({ target }) => target.files[0] && show(target.files[0]));
byId('stop').addEventListener('click', () => reading.abort());
byId('form').addEventListener('submit', (event) => {
  event.preventDefault();
  show(chosen);
});
document.addEventListener('dragover', (event) => event.preventDefault());
document.addEventListener('drop', (event) => {
  event.preventDefault();
  const [file] = event.dataTransfer.files;
  if (file) show(file);
});
