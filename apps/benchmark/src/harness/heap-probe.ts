// Loaded into a server, to tell the benchmark how many MiB survive a full collection.
process.on('message', () => {
  gc!()
  const { heapUsed, external } = process.memoryUsage()
  process.send!((heapUsed + external) / 2 ** 20)
})
