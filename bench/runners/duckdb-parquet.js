/** `node duckdb-parquet.js FILE`: DuckDB turns NDJSON into Parquet, on standard output. */
import { connect } from '../read-back.js';

const connection = await connect();
await connection.run(`COPY (FROM read_ndjson($1)) TO '/dev/stdout' (FORMAT parquet, USE_TMP_FILE false)`, [
  process.argv[2],
]);
