// For Tenon's own packages. It may change in any release.
export { AppRecipe } from './app-recipe.js'
