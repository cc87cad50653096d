require('./exercise.cjs')({
  ...require('millrace'),
  ...require('millrace/json-schema'),
  ...require('millrace/node'),
  ...require('millrace/output'),
  ...require('millrace/report'),
});
