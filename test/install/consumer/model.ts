import { defineModel } from 'millrace';
import { jsonSchema } from 'millrace/json-schema';

const type: string = 'number';

export default defineModel({
  product: { schema: jsonSchema({ type: 'object', properties: { id: { type: 'string' }, price: { type } } }) },
});
