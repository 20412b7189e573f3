<?php

declare(strict_types=1);

namespace Mayfly\Support;

final class Paths
{
    public const RUNTIME = '/opt/mayfly';
    public const SITE = '/srv/site';
    public const DRIVER = self::RUNTIME . '/vendor/sqlite-database-integration';

    /** The only place that is written to. */
    public const VOLUME = '/var/lib/mayfly';

    /** Emptied at each start: nothing on the local disk is trusted. */
    public const RUN = self::VOLUME . '/run';
    public const TEMP = self::RUN . '/tmp';

    /** A second web root, with the writable folders alone. The image's links to it are made in image/writable.ts. */
    public const WRITABLE = self::RUN . '/writable';
}
