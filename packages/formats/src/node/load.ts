/** The database drivers are loaded when they are first used, so that importing the package does not pay for them. */
export const loadSql = () => import("../sql/index.ts");
