packages:
  - packages/*
  - apps/skeleton
  - apps/realworld
  - internal/*

# Lets `pnpm start` and `pnpm test` work on a bare clone.
verifyDepsBeforeRun: install

ignoredBuiltDependencies:
  - '@scarf/scarf'
  - esbuild
  - msgpackr-extract
