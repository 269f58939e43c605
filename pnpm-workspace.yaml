packages:
  - packages/*
  - apps/skeleton
  - internal/*

# Lets `pnpm start` and `pnpm test` work on a bare clone.
verifyDepsBeforeRun: install

ignoredBuiltDependencies:
  - esbuild
