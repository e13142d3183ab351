// scripts/schemas.js compiles these with ajv when they are imported.
declare module "*.schema.json" {
  const validate: import("ajv").ValidateFunction;
  export default validate;
}
