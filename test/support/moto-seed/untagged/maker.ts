import { MOTO_ACCOUNT, type Call } from "../seeder";

export interface Order {
  call: Call;
  name: string;
  region: string;
  /** Creates a resource that this one needs, with a name of its own. Gives its id. */
  make(kind: string): Promise<string>;
}

/** Creates one resource that has never had a tag, and gives its id. */
export type Maker = (order: Order) => Promise<string>;

/** For calls that take a role, and do not look it up. */
export const ROLE = `arn:aws:iam::${MOTO_ACCOUNT}:role/any`;

export function arnOf(service: string, region: string, resource: string) {
  return `arn:aws:${service}:${region}:${MOTO_ACCOUNT}:${resource}`;
}

/** One call makes it. Its id is at the dotted `idPath` in the reply, or else is its name. */
export function by(
  service: string,
  action: string,
  input: (order: Order) => object | Promise<object>,
  idPath?: string,
): Maker {
  return async (order) => {
    const reply = await order.call(service, action, await input(order));
    const id = idPath ? idPath.split(".").reduce((at, key) => at?.[key], reply) : order.name;
    if (!id) throw new Error(`${action} gave no ${idPath}: ${JSON.stringify(reply)}`);
    return id;
  };
}
