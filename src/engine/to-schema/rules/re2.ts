export { translateRe2 } from "../../patterns/from-re2.ts";
