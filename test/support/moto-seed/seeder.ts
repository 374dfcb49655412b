import type { Fields } from "../fake-aws/types";

/** Sends one call through the SDK package `@aws-sdk/client-<service>`. */
export type Call = (service: string, action: string, input?: object) => Promise<any>;

export interface Seed extends Omit<Fields, "name" | "parent"> {
  kind: string;
  /** Also its id, unless AWS generates that. */
  name: string;
  tags?: Record<string, string>;
  /** The id of a volume's instance, or of a snapshot's volume, database or Redshift cluster. */
  parent?: string;
  /** Default: us-east-1. */
  region?: string;
}

export interface FullSeed extends Seed {
  url: string;
  region: string;
  /** Undefined when there are none, as some calls refuse an empty list. */
  Tags?: { Key: string; Value: string }[];
}

export interface Made {
  id: string;
  /** Set where reading its tags needs it. */
  arn?: string;
}

export interface Seeder {
  create(call: Call, seed: FullSeed): Promise<Made>;
  /** As pairs or as a record, whichever the service gives. */
  read(
    call: Call,
    made: Made,
  ): Promise<{ Key: string; Value?: string }[] | Record<string, string> | undefined>;
}

export const MOTO_ACCOUNT = "123456789012";
