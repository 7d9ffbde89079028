// `import "arrowframe/decimal"` lets a web page take decimals that it has computed from other types.
import { bundleDecimal } from "@arrowframe/types";

bundleDecimal();
