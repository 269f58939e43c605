export { storeContract, type ContractCase, type StoreContractOptions } from './store-contract.js'
