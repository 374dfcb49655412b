# Copy this to .github/workflows/ of a Pulumi project that has a stack per account.
# docs/rollout.md says how to set up the roles and the stacks.
name: Tag policy

on:
  pull_request:
  push:
    branches: [main]
  schedule:
    - cron: "17 6 * * 1-5"

permissions:
  contents: read
  # Lets each job prove to AWS who it is, so that no AWS key is stored.
  id-token: write

jobs:
  account:
    name: ${{ matrix.stack }}
    runs-on: ubuntu-latest
    strategy:
      # A merge goes through the accounts one by one and stops at a failure. Previews cover all.
      max-parallel: ${{ github.event_name == 'push' && 1 || 8 }}
      fail-fast: ${{ github.event_name == 'push' }}
      matrix:
        include:
          - { stack: sandbox, account: "111122223333" }
          - { stack: staging, account: "444455556666" }
          - { stack: production, account: "777788889999" }
    # A later run waits: cancelling an apply would leave it half done.
    concurrency: tag-policy-${{ matrix.stack }}-${{ github.event_name }}-${{ github.ref }}
    env:
      STACK: ${{ matrix.stack }}
      # Only a merge gets the role that can write.
      ROLE: tag-policy-${{ github.event_name == 'push' && 'write' || 'read' }}
      PULUMI_ACCESS_TOKEN: ${{ secrets.PULUMI_ACCESS_TOKEN }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      # Without a command, this only installs the CLI.
      - uses: pulumi/actions@v6
      - uses: aws-actions/configure-aws-credentials@v4
        with:
          role-to-assume: arn:aws:iam::${{ matrix.account }}:role/${{ env.ROLE }}
          aws-region: us-east-1

      # TagPolicy writes its plan to the job summary by itself.
      - name: Preview
        if: github.event_name == 'pull_request'
        run: pulumi preview --stack "$STACK"
      - name: Apply
        if: github.event_name == 'push'
        run: pulumi up --stack "$STACK" --yes
      - name: Catch drift
        if: github.event_name == 'schedule'
        run: pulumi preview --stack "$STACK" --expect-no-changes

      # A plan too long for the summary is saved here in full.
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: plan-${{ matrix.stack }}
          path: .tag-policy/plans/
          include-hidden-files: true
          if-no-files-found: ignore
