export default { database: { timezone: 'UTC' } }
