// Node scans a CommonJS file that is imported for its exports, but not one that is required.
// On Node 20, scanning this one is a seventh of an app's boot.
require('reflect-metadata/lite')
