# Each day, this rehearses what `auto-update` in mayfly.yaml allows, deploys what works, and commits the new versions.
# It does nothing until the repository has the secret MAYFLY_SSH_KEY. It then needs mayfly.hosts committed, and the
# secrets MAYFLY_KNOWN_HOSTS and MAYFLY_ENV. Mayfly's docs/updates.md says how to make them.
name: Update
on:
  schedule:
    - cron: "43 3 * * *"
  workflow_dispatch:
concurrency: update
jobs:
  update:
    # For an arm64 server, ubuntu-24.04-arm.
    runs-on: ubuntu-latest
    timeout-minutes: 120
    permissions:
      contents: write
    env:
      HAS_KEY: ${{ secrets.MAYFLY_SSH_KEY != '' }}
    steps:
      - uses: actions/checkout@v6
        if: env.HAS_KEY == 'true'
      - uses: actions/setup-node@v6
        if: env.HAS_KEY == 'true'
        with:
          node-version: 24
      - name: Install Mayfly
        id: install
        if: env.HAS_KEY == 'true'
        run: |
          if [ -f package-lock.json ]; then npm ci; else npx --yes pnpm@10 install --frozen-lockfile; fi
          echo "$PWD/node_modules/.bin" >>"$GITHUB_PATH"
      - name: Update
        if: env.HAS_KEY == 'true'
        env:
          MAYFLY_ENV: ${{ secrets.MAYFLY_ENV }}
          MAYFLY_SSH_KEY: ${{ secrets.MAYFLY_SSH_KEY }}
          MAYFLY_KNOWN_HOSTS: ${{ secrets.MAYFLY_KNOWN_HOSTS }}
          # How to log in, if mayfly.hosts has an alias or a port: such as -p 2222, or -o HostName=example.org -l me.
          SSH_OPTIONS: ""
        run: |
          : "${MAYFLY_ENV:?add this secret to the repository: an env file with read-only keys}"
          : "${MAYFLY_KNOWN_HOSTS:?add this secret to the repository: the line for the server in your known_hosts}"
          for name in MAYFLY_ENV MAYFLY_SSH_KEY MAYFLY_KNOWN_HOSTS; do
            (umask 077 && printenv "$name" | tr -d '\r' >"$RUNNER_TEMP/$name")
            unset "$name"
          done
          ssh="ssh $SSH_OPTIONS -i $RUNNER_TEMP/MAYFLY_SSH_KEY -o IdentitiesOnly=yes -o BatchMode=yes"
          ssh+=" -o StrictHostKeyChecking=yes -o UserKnownHostsFile=$RUNNER_TEMP/MAYFLY_KNOWN_HOSTS"
          mayfly update --deploy --env-file "$RUNNER_TEMP/MAYFLY_ENV" --ssh "$ssh"
      # Also after a failure, since the other updates have gone out.
      - name: Commit what is live
        if: always() && steps.install.outcome == 'success'
        run: |
          git config user.name "github-actions[bot]"
          git config user.email "41898282+github-actions[bot]@users.noreply.github.com"
          git add --all -- 'mayfly.*'
          if ! git diff --cached --quiet; then
            git commit --message "Record the updates that were tried"
          elif [ -z "$(git log -1 --since='45 days ago')" ]; then
            # GitHub stops a public repository's schedules after 60 days with no activity.
            git commit --allow-empty --message "Keep the schedules running"
          else
            exit 0
          fi
          git pull --rebase --autostash
          git push
