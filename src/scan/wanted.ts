export { ownNames as namesOf } from "../kinds/links/names";

/** The region of a wanted bucket that may be in any. */
export const ANYWHERE = "anywhere";

/** A resource that is asked for by name. */
export interface Wanted {
  readonly kind: string;
  /** Default: the scan's regions. */
  readonly region?: string;
  /** One of `namesOf`. */
  readonly name: string;
}
