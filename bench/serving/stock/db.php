<?php

// Hides Mayfly's drop-in, so that WordPress connects to MariaDB by itself.

declare(strict_types=1);
