<?php

// A stand-in for Wordfence's firewall, which connects by its own constants and makes its table in each request.

declare(strict_types=1);

$link = mysqli_init();
mysqli_real_connect($link, WFWAF_DB_HOST, WFWAF_DB_USER, WFWAF_DB_PASSWORD, WFWAF_DB_NAME, null, null, 0);
mysqli_prepare($link, 'CREATE TABLE IF NOT EXISTS ' . WFWAF_TABLE_PREFIX . 'firewall (status text)')->execute();

return $link;
