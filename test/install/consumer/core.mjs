import { broadcast, defineModel, load, read } from 'millrace';
import { jsonSchema } from 'millrace/json-schema';
import { fromFile, parseStream } from 'millrace/node';
import { parquet } from 'millrace/output';
import { short } from 'millrace/report';
import exercise from './exercise.cjs';

await exercise({ broadcast, defineModel, load, read, jsonSchema, fromFile, parseStream, parquet, short });
