export type { FormFields, RequestOptions } from './request-options.js'
export { createTestApp, type TestApp, type TestAppOptions } from './test-app.js'
export type { ClientOptions, TestClient, TestSession } from './test-client.js'
export type { TestResponse } from './test-response.js'
