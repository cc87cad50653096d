import { defineModel, load, read } from 'millrace';
import { jsonSchema } from 'millrace/json-schema';
import { fromFile, parseStream } from 'millrace/node';
import { short } from 'millrace/report';
import exercise from './exercise.cjs';

await exercise({ defineModel, load, read, jsonSchema, fromFile, parseStream, short });
