packages:
  - packages/*
  - apps/skeleton
  - apps/realworld
  - apps/helpdesk
  - internal/*

# Lets `pnpm start` and `pnpm test` work on a bare clone.
verifyDepsBeforeRun: install

ignoredBuiltDependencies:
  - '@scarf/scarf'
  - esbuild
  - msgpackr-extract
