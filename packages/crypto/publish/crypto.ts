import type { CryptoConfig } from '@tenonjs/crypto'

// The keys come from APP_KEY and APP_PREVIOUS_KEYS.
export default {
  hash: {
    // 'scrypt', or 'argon2' after `tenon add @node-rs/argon2`. Stored hashes of both still verify.
    driver: 'scrypt',
    // One more in `cost` doubles the time and the memory: 15 takes 32 MB.
    scrypt: { cost: 15, parallelization: 3 },
    argon2: { memory: '19mb', iterations: 2 },
    // Hashes share Node's thread pool, four threads by default, with files and DNS.
    concurrency: 2,
    // Formats of your own that stored hashes may have: { matches(hash), verify(hash, password) }.
    legacy: [],
  },
} satisfies CryptoConfig
