import { defineModel } from '../../dist/index.js';
import { selector } from './selector.js';

export const modelFor = (data, schema) => defineModel({ item: { select: selector(data), schema } });
