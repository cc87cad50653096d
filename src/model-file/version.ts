/**
 * The version of the model files that we write, and the latest that we read. A file that opens today must open for
 * good, with the same meaning: a change that an older millrace would misread takes a new version.
 */
export const MODEL_FILE_VERSION = 1;
