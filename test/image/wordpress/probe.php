<?php

// Mounted into a test's container: runs the PHP that is posted inside WordPress, and answers with what it returns.

declare(strict_types=1);

require __DIR__ . '/wp-load.php';

$given = json_decode(wp_unslash($_POST['given']), true);
echo json_encode(eval(wp_unslash($_POST['code'])));
