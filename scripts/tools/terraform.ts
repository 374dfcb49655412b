import { runOrThrow } from "../../test/support/run";
import { cached } from "./cache";
import { findOnPath, installEnv } from "./host";

const PACKAGES = ["opentofu=1.11.5", "terraform-provider-aws=6.46.0"];

/** A conda environment with OpenTofu and Terraform's AWS provider. */
export function terraformFolder() {
  return cached({
    name: "terraform",
    version: PACKAGES.join(" "),
    doing: `Installing ${PACKAGES.join(" and ")} from conda-forge (once, about 350 MB)`,
    async install(folder) {
      const installer = findOnPath("micromamba", "mamba", "conda");
      if (!installer) throw new Error("This needs conda-forge. Install micromamba or conda.");
      const args = ["create", "-y", "-p", `${folder}/env`, "-c", "conda-forge", ...PACKAGES];
      await runOrThrow(installer, args, { env: installEnv() });
    },
  }).then((folder) => `${folder}/env`);
}
