export {
  calculate,
  Calculator,
  toRpn,
  type Bindings,
  type CalculatorOptions,
  type Operator,
} from './calculator.js'
export { ConfigProvider } from './config-provider.js'
