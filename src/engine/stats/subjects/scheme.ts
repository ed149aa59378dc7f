import type {Resampling} from "./contrast.js";
import type {Model} from "./model.js";

export function chooseResampling(model: Model): Resampling {
  return model.resampling;
}
