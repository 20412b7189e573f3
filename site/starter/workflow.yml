# Each push builds the image and pushes it to ghcr.io. Each week, this fails if the site will not restore or is outdated.
# It needs mayfly.lock, vendor/ and the lock of pnpm or npm committed, and a secret MAYFLY_ENV: an env file with
# read-only keys.
name: Site
on:
  push:
    branches: [main, master]
  schedule:
    - cron: "17 5 * * 1"
  workflow_dispatch:
# One at a time, so that an older build cannot end up as `latest`.
concurrency: site-${{ github.event_name }}
jobs:
  site:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: read
      packages: write
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - name: Install Mayfly
        id: install
        run: |
          if [ -f package-lock.json ]; then npm ci; else npx --yes pnpm@10 install --frozen-lockfile; fi
          echo "$PWD/node_modules/.bin" >>"$GITHUB_PATH"
      - name: Build the image
        if: github.event_name != 'schedule'
        run: mayfly build-image --locked --engine docker --tag "ghcr.io/${GITHUB_REPOSITORY,,}:$GITHUB_SHA"
      - name: Push the image
        if: github.event_name != 'schedule' && (github.ref_name == 'main' || github.ref_name == 'master')
        env:
          TOKEN: ${{ github.token }}
        run: |
          image="ghcr.io/${GITHUB_REPOSITORY,,}"
          docker login ghcr.io --username "$GITHUB_ACTOR" --password-stdin <<<"$TOKEN"
          docker tag "$image:$GITHUB_SHA" "$image:latest"
          docker push --all-tags "$image"
      - name: Restore drill
        if: github.event_name != 'push'
        env:
          MAYFLY_ENV: ${{ secrets.MAYFLY_ENV }}
        run: |
          : "${MAYFLY_ENV:?add this secret to the repository: an env file with read-only keys}"
          printenv MAYFLY_ENV >"$RUNNER_TEMP/site.env"
          mayfly verify --env-file "$RUNNER_TEMP/site.env"
      - name: Look for updates
        if: ${{ github.event_name != 'push' && !cancelled() && steps.install.outcome == 'success' }}
        run: mayfly outdated
