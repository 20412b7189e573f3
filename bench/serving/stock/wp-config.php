<?php

declare(strict_types=1);

define('DB_NAME', 'wordpress');
define('DB_USER', 'root');
define('DB_PASSWORD', '');
define('DB_HOST', 'localhost:/mariadb.sock');
define('DB_CHARSET', 'utf8mb4');
define('DISABLE_WP_CRON', true);
define('WP_HTTP_BLOCK_EXTERNAL', true);
define('WP_HOME', getenv('SITENAME'));
define('WP_SITEURL', WP_HOME);
// Without these, each request would look for them in the database.
foreach (['AUTH', 'SECURE_AUTH', 'LOGGED_IN', 'NONCE'] as $scheme) {
    define("{$scheme}_KEY", "the benchmark's key for $scheme");
    define("{$scheme}_SALT", "the benchmark's salt for $scheme");
}
// Leaves out Mayfly's must-use plugin.
define('WPMU_PLUGIN_DIR', '/stock-plugins');
$table_prefix = 'wp_';

require_once ABSPATH . 'wp-settings.php';
