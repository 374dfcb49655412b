import { delimiter } from "node:path";
import { createProject, type ProjectOptions } from "../pulumi";

/** A project whose `aws:` resources go to the stand-in plugin in this folder. */
export async function createAwsProject(options: ProjectOptions) {
  const project = await createProject(options);
  project.env.PATH = [__dirname, project.env.PATH].join(delimiter);
  return project;
}
