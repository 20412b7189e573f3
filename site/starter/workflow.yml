# Builds and pushes the image on each push to main. Weekly, it fails if the code is outdated or the site will not restore.
# It needs mayfly.lock and pnpm-lock.yaml committed, and a secret MAYFLY_ENV: an env file with read-only keys.
name: Site
on:
  push:
    branches: [main]
  schedule:
    - cron: "17 5 * * 1"
  workflow_dispatch:
jobs:
  site:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      packages: write
    steps:
      - uses: actions/checkout@v4
      - uses: pnpm/action-setup@v4
        with:
          version: 10
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: pnpm install --frozen-lockfile
      - name: Build and push the image
        if: github.event_name != 'schedule'
        env:
          TOKEN: ${{ github.token }}
        run: |
          image="ghcr.io/${GITHUB_REPOSITORY,,}"
          pnpm build-image --locked --engine docker --tag "$image:$GITHUB_SHA"
          docker login ghcr.io --username "$GITHUB_ACTOR" --password-stdin <<<"$TOKEN"
          docker tag "$image:$GITHUB_SHA" "$image:latest"
          docker push --all-tags "$image"
      - name: Restore drill
        if: github.event_name == 'schedule'
        env:
          MAYFLY_ENV: ${{ secrets.MAYFLY_ENV }}
        run: |
          printenv MAYFLY_ENV >"$RUNNER_TEMP/site.env"
          pnpm mayfly verify --env-file "$RUNNER_TEMP/site.env"
      - name: Look for updates
        if: ${{ github.event_name == 'schedule' && !cancelled() }}
        run: pnpm mayfly outdated
