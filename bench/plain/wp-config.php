<?php

declare(strict_types=1);

define('DB_NAME', 'wordpress');
define('DB_CHARSET', 'utf8mb4');
define('DB_DIR', '/var/lib/mayfly');
define('DB_FILE', 'site.sqlite');
define('DISABLE_WP_CRON', true);
define('WP_HTTP_BLOCK_EXTERNAL', true);
define('WP_HOME', getenv('SITENAME'));
define('WP_SITEURL', WP_HOME);
// Leaves out Mayfly's must-use plugin.
define('WPMU_PLUGIN_DIR', '/plain-plugins');
$table_prefix = 'wp_';

require_once ABSPATH . 'wp-settings.php';
