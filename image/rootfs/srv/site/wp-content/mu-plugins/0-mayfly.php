<?php

/**
 * Plugin Name: Mayfly
 * Description: Keeps this site's content safe outside its container.
 */

declare(strict_types=1);

Mayfly\WordPress\Hooks::register();
