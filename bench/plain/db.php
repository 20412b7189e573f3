<?php

declare(strict_types=1);

define('DB_ENGINE', 'sqlite');
require_once '/opt/mayfly/vendor/sqlite-database-integration/wp-includes/sqlite/db.php';
