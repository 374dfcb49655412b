import { makeOrdinary } from "../support/fake-aws/ordinary-account";
import { useAccount } from "./account";

let aws, workspace;
useAccount((...ready) => ([aws, workspace] = ready));

test("all kinds in all regions exit 0 in an ordinary account, with three notes", async () => {
  makeOrdinary(aws);
  aws.add({ kind: "ec2-instances", id: "i-1", keyName: "web-prod" });

  const run = await workspace.tagPolicy(["apply", "--yes", "--kinds", "all", "--regions", "all"]);

  expect(run).toMatchObject({ code: 0 });
  expect(aws.tagsOf("ec2-instances", "i-1")).toEqual({ env: "prd" });
  expect(run.output.match(/Not offered.*/g)!.sort()).toEqual([
    expect.stringMatching(/^Not offered in every region: bedrock \(.*sagemaker \(ap-northeast-3\)/),
    expect.stringMatching(/^Not offered to this account: guardduty, kendra \(Subscription/),
    expect.stringMatching(/^Not offered to this account: timestreamwrite \(.*Only existing/),
  ]);
});
