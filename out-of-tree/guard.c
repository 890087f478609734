// SPDX-License-Identifier: GPL-2.0-only
/*
 * The guards' start and end, and what they ask of a host.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_probe_helper.h>

#include "claim.h"
#include "guard.h"
#include "refuse.h"
#include "users.h"

static int (*auo_lvds_own_probe)(struct platform_device *pdev);

/* No bus notifier tells a failed probe from a deferred one. */
static int auo_lvds_guard_probe(struct platform_device *pdev)
{
	int ret = auo_lvds_own_probe(pdev);

	if (ret && ret != -EPROBE_DEFER)
		auo_lvds_claim_give_back(&pdev->dev);

	return ret;
}

/* platform_driver_register(), with the claim and the refusals. */
int auo_lvds_guard_register(struct platform_driver *driver)
{
	int ret;

	auo_lvds_own_probe = driver->probe;
	driver->probe = auo_lvds_guard_probe;

	ret = auo_lvds_users_init();
	if (ret)
		return ret;

	ret = auo_lvds_claim_init(&driver->driver);
	if (ret)
		goto err_users;

	ret = platform_driver_register(driver);
	if (ret)
		goto err_unclaim;

	ret = auo_lvds_refuse_init(&driver->driver);
	if (ret)
		goto err_unregister;

	return 0;

err_unregister:
	platform_driver_unregister(driver);
err_unclaim:
	auo_lvds_claim_exit();
err_users:
	auo_lvds_users_exit();

	return ret;
}

void auo_lvds_guard_unregister(struct platform_driver *driver)
{
	auo_lvds_refuse_exit();
	platform_driver_unregister(driver);
	auo_lvds_claim_exit();
	auo_lvds_users_exit();
}

/* Have the host's clients read the connector again. */
void auo_lvds_guard_hotplug(struct auo_lvds_guard *guard)
{
	struct drm_device *drm = auo_lvds_users_get_drm(guard);

	if (!drm)
		return;

	drm_kms_helper_hotplug_event(drm);
	drm_dev_put(drm);
}

/*
 * VDD must not fall under running video. So if the host still sends some while
 * the system goes to sleep, make the call that its driver has left out.
 */
void auo_lvds_guard_suspend(struct auo_lvds_guard *guard)
{
	struct drm_device *drm = auo_lvds_users_get_drm(guard);
	struct drm_atomic_commit *state;

	if (!drm)
		return;

	if (drm_drv_uses_atomic_modeset(drm)) {
		state = drm_atomic_helper_suspend(drm);
		if (!IS_ERR(state)) {
			/* The reference lasts until the resume. */
			guard->suspended = state;
			return;
		}
	}

	drm_dev_put(drm);
}

void auo_lvds_guard_resume(struct auo_lvds_guard *guard)
{
	struct drm_device *drm;

	if (!guard->suspended)
		return;

	drm = guard->suspended->dev;
	drm_atomic_helper_resume(drm, guard->suspended);
	drm_dev_put(drm);
	guard->suspended = NULL;
}

/* As auo_lvds_guard_suspend(), but for good. */
void auo_lvds_guard_shutdown(struct auo_lvds_guard *guard)
{
	struct drm_device *drm = auo_lvds_users_get_drm(guard);

	if (!drm)
		return;

	if (drm_drv_uses_atomic_modeset(drm))
		drm_atomic_helper_shutdown(drm);
	drm_dev_put(drm);
}
