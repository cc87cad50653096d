/** Hand-written object building for an event parser. It makes what millrace makes with no schema. */

export const NOT_BLANK = /[^ \t\r\n]/;

// Joining '@' and a name for every attribute would cost a string and a look-up in V8's table of names.
const attributeKeys = new Map();
function attributeKey(name) {
  let key = attributeKeys.get(name);
  if (key === undefined) attributeKeys.set(name, (key = `@${name}`));
  return key;
}

function addChild(parent, name, value) {
  const fields = (parent.fields ??= {});
  const earlier = fields[name];
  if (earlier === undefined) fields[name] = value;
  else if (Array.isArray(earlier)) earlier.push(value);
  else fields[name] = [earlier, value];
}

function valueOf({ fields, text }) {
  if (fields === undefined) return text;
  if (NOT_BLANK.test(text)) fields['#text'] = text;
  return fields;
}

export function createBuilder(recordName, emit) {
  let current;
  return {
    open({ name, attributes }) {
      if (current === undefined && name !== recordName) return;
      let fields;
      for (const key in attributes) (fields ??= {})[attributeKey(key)] = attributes[key];
      current = { name, fields, text: '', parent: current };
    },
    text(text) {
      if (current === undefined) return;
      // Indentation is dropped as it comes, so that it is never joined.
      if (current.fields === undefined || NOT_BLANK.test(text)) current.text += text;
    },
    close() {
      if (current === undefined) return;
      const { name, parent } = current;
      if (parent === undefined) emit(valueOf(current));
      else addChild(parent, name, valueOf(current));
      current = parent;
    },
  };
}
